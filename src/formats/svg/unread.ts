/** What in an SVG draws, or changes the drawing, and is not read. */
import type { References } from "./references.js";
import type { Outline } from "./shapes.js";
import { EFFECTS, isSet, keyword, MARKERS, PAINTS, type Style } from "./styles.js";
import type { SvgElement } from "./xml.js";

const ANIMATIONS = ["animate", "animateColor", "animateMotion", "animateTransform", "set", "discard"];

/** These draw nothing where they stand. */
export const NOT_DRAWN = new Set([
  ...[
    "defs",
    "symbol",
    "clipPath",
    "mask",
    "marker",
    "pattern",
    "filter",
    "linearGradient",
    "radialGradient",
  ],
  ...["title", "desc", "metadata", "style", "script", "view", "cursor", "font", "font-face", "color-profile"],
  ...ANIMATIONS,
]);

/** A symbol draws only as the child of a `<use>`. */
export const mayDraw = ({ name, foreign }: SvgElement, parent?: SvgElement): boolean =>
  !foreign && (!NOT_DRAWN.has(name) || (name === "symbol" && parent?.name === "use"));

/** Scripts and animations, which act from anywhere in the document. */
export function movingParts(elements: readonly SvgElement[]): string[] {
  return elements.flatMap(({ name, foreign, attributes, text }) => {
    if (attributes.onload || (name === "script" && (text.trim() || attributes.href || attributes.src)))
      return ["script"];
    const { attributeName = "" } = attributes;
    const paintOnly = /^(?:fill|stroke(?:-[a-z]+)?|(?:[a-z]+-)?(?:opacity|color))$/.test(attributeName);
    return !foreign && ANIMATIONS.includes(name) && !paintOnly ? [`<${name}>`] : [];
  });
}

export const effectsOf = (style: Style): string[] => EFFECTS.filter((name) => isSet(style[name]));

/** What a shape draws beside its outline. */
export function ornamentsOf(
  { name }: SvgElement,
  style: Style,
  { pieces, dotted }: Outline,
  references: References,
): string[] {
  const marked = !["rect", "circle", "ellipse"].includes(name) && MARKERS.some((key) => isSet(style[key]));
  const patterned = PAINTS.some((key) => references.byUrl(style[key])?.name === "pattern");
  const capped = isSet(style.stroke) && ["round", "square"].includes(keyword(style["stroke-linecap"]) ?? "");
  return [
    ...(marked ? [`markers of a <${name}>`] : []),
    ...(patterned && pieces.length > 0 ? ["pattern"] : []),
    ...(dotted && capped ? ["dot drawn by a line cap"] : []),
  ];
}

const LEFT_OUT_LISTED = 10;

/** A note for each of the first few elements with its cause, then a count. */
export function leftOutNotes(causes: ReadonlyMap<SvgElement, string>, verb: string): string[] {
  const more = causes.size - LEFT_OUT_LISTED;
  return [
    ...[...causes]
      .slice(0, LEFT_OUT_LISTED)
      .map(([{ name, line }, cause]) => `${verb} the <${name.slice(0, 40)}> on line ${line}: ${cause}.`),
    ...(more > 0 ? [`${verb} ${more} more that could not be resolved.`] : []),
  ];
}
