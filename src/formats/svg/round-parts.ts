/** The elements of a document that draw arcs, or curves of too high a degree. */
import { lensOf, type Lens } from "../../geometry/lens.js";
import { atLine } from "../decode.js";
import { PatchboundError } from "../../errors.js";
import { Appearances, type Appearance } from "./appearances.js";
import type { Rule } from "./css.js";
import { attempt, Unresolved } from "./lengths.js";
import { LARGEST, parsePathData } from "./path-data.js";
import { References } from "./references.js";
import { Geometry } from "./shapes.js";
import { roundShape, strokeOf, type Stroke } from "./strokes.js";
import { isSet, MARKERS, Styles } from "./styles.js";
import { leftOutNotes, movingParts } from "./unread.js";
import type { SvgDocument, SvgElement } from "./xml.js";

export interface RoundPart {
  readonly element: SvgElement;
  readonly strokes: readonly Stroke[];
  readonly lens: Lens;
  /** Whether any marker is set on it, which only a path draws, and whether one is drawn at each joint of a path. */
  readonly hasMarkers: boolean;
  readonly hasMidMarkers: boolean;
}

export interface RoundParts {
  readonly parts: readonly RoundPart[];
  readonly complete: boolean;
  readonly notes: readonly string[];
}

/** The properties that make each shape's outline. */
export const OUTLINE_PROPERTIES = new Map([
  ["path", ["d"]],
  ["circle", ["cx", "cy", "r"]],
  ["ellipse", ["cx", "cy", "rx", "ry"]],
  ["rect", ["x", "y", "width", "height", "rx", "ry"]],
]);

/** These can change the size at which something is drawn. */
const SCALING = /^(?:transform|scale|rotate|zoom|all|marker.*|mask|mask-image|clip-path|offset.*)$/;
const KEYFRAME = /^(?:(?:from|to|[\d.]+%)\s*(?:,\s*|$))+$/i;

const couldScale = ({ prelude, declarations }: Rule): boolean =>
  !KEYFRAME.test(prelude) &&
  declarations.some(
    ({ name, value }) => SCALING.test(name) && isSet(value) && !/^translate\w*\([^)]*\)$/i.test(value),
  );

export function findRoundParts(document: SvgDocument, degree: number): RoundParts {
  const { elements } = document;
  const [styles, references] = [new Styles(document), new References(elements)];
  const unwanted = degree === 2 ? /[acs]/i : /a/i;
  const hasUnwanted = (data = ""): boolean => unwanted.test(data.replace(/^\s*(?:path\(|none\s*$)/i, ""));
  const { unapplied } = styles.rules;
  const unsettled = new Set(unapplied.flatMap(({ declarations }) => declarations.map(({ name }) => name)));
  const animated = new Map<SvgElement | undefined, string[]>();
  for (const parent of elements)
    for (const { attributes } of parent.children) {
      const target = attributes.href ? references.byHref(attributes.href) : parent;
      if (attributes.attributeName)
        animated.set(target, [...(animated.get(target) ?? []), attributes.attributeName]);
    }

  const isRound = (element: SvgElement): boolean => {
    const { name, attributes, foreign } = element;
    if (foreign || !OUTLINE_PROPERTIES.has(name))
      return !foreign && /glyph$/.test(name) && hasUnwanted(attributes.d);
    const style = styles.of(element, {});
    if (name === "path") return hasUnwanted(style.d);
    const mayChange = (key: string): boolean => unsettled.has(key) || !!animated.get(element)?.includes(key);
    return name !== "rect" || ["rx", "ry"].some((key) => style[key] !== undefined || mayChange(key));
  };
  const round = elements.filter(isRound);
  const appearances = round.length > 0 && new Appearances(document, styles, references);

  const partOf = (element: SvgElement, places: readonly Appearance[]): RoundPart | undefined => {
    for (const name of OUTLINE_PROPERTIES.get(element.name) ?? []) {
      if (animated.get(element)?.includes(name)) throw new Unresolved(`its ${name} is animated`);

      if (unsettled.has(name) && unapplied.some((rule) => mayReach(rule, element, name)))
        throw new Unresolved(`a style rule that is not followed may set its ${name}`);
    }
    const strokes = strokesOf(element, places);
    if (!strokes) return undefined;
    const views = places.map(({ view }) => {
      if (typeof view === "string") throw new Unresolved(view);
      return view;
    });
    const lens = lensOf(
      views.map(({ map }) => map),
      views.every(({ isTrue }) => isTrue),
    );
    if (!(lens.stretch <= LARGEST))
      throw atLine(element.line, `a transform overflows: sizes may reach ${LARGEST}`);
    const isMarked = (keys: readonly string[]): boolean =>
      places.some(({ instance }) => keys.some((key) => isSet(instance.style[key])));
    const hasMidMarkers = element.name === "path" && isMarked(["marker-mid"]);
    return { element, strokes, lens, hasMarkers: isMarked(MARKERS), hasMidMarkers };
  };

  const [parts, left] = [[] as RoundPart[], new Map<SvgElement, string>()];
  for (const element of round) {
    const part = attempt(() => partOf(element, appearances ? appearances.of(element) : []));
    if (typeof part === "string") left.set(element, part);
    else if (part) parts.push(part);
  }
  const doubts = [
    ...new Set([
      ...document.outside,
      ...styles.unapplied.filter((name) => name.startsWith("external")),
      ...(unapplied.some(couldScale) ? ["style rule that is not followed"] : []),
    ]),
  ].filter(() => parts.length > 0);
  const spare = parts.filter(({ element }) => appearances && appearances.isSpare(element)).length;
  const moves = movingParts(elements).length > 0 || unapplied.some(({ prelude }) => KEYFRAME.test(prelude));
  return {
    parts,
    complete: left.size + doubts.length === 0,
    notes: [
      ...leftOutNotes(left, "Warning: did not convert"),
      ...doubts.map(
        (doubt) => `Warning: the tolerance is not certified, as the ${doubt} could change the scale.`,
      ),
      ...(moves && parts.length > 0
        ? ["The distance is for the document at rest, before any animation or script."]
        : []),
      ...(spare > 0
        ? [
            `Nothing here uses ${spare} of the shapes, so the tolerance is in the units of the symbol or definition that holds each.`,
          ]
        : []),
    ],
  };
}

/** False only if each selector ends in a type, a class or an id that the element lacks. */
function mayReach(
  { prelude, declarations }: Rule,
  { name, attributes }: SvgElement,
  property: string,
): boolean {
  const own = [name, `#${attributes.id}`, ...(attributes.class ?? "").split(/\s+/).map((word) => `.${word}`)];
  const isMissed = (selector: string): boolean => {
    const [last = ""] = /(?<=^|[\s>+~])[\w.#-]+(?=(?::[\w-]+)*$)/.exec(selector.trim()) ?? [];
    return last !== "" && last.split(/(?=[.#])/).some((part) => !own.includes(part));
  };
  return (
    declarations.some((declaration) => declaration.name === property) &&
    (KEYFRAME.test(prelude) || /[(["']/.test(prelude) || !prelude.split(",").every(isMissed))
  );
}

function strokesOf(element: SvgElement, places: readonly Appearance[]): Stroke[] | undefined {
  const { name, attributes, line } = element;
  if (places.length === 0 || !OUTLINE_PROPERTIES.has(name))
    throw new Unresolved("it is outside the drawing, so its size is not known");
  const { d } = places[0].instance.style;
  if (name === "path") {
    if (d !== attributes.d?.trim()) throw new Unresolved("its data is set by a style");
    try {
      return [...parsePathData(d ?? "")].map(strokeOf);
    } catch (error) {
      throw error instanceof PatchboundError
        ? new PatchboundError(error.code, `line ${line}: ${error.message}`, "svg")
        : error;
    }
  }
  const lengthsAt = ({ instance }: Appearance): string =>
    OUTLINE_PROPERTIES.get(name)
      ?.map((key) => new Geometry(instance.style, instance).length(key)?.value)
      .join() ?? "";
  const strokes = roundShape(name, new Geometry(places[0].instance.style, places[0].instance));
  if (strokes && places.length > 1 && new Set(places.map(lengthsAt)).size > 1)
    throw new Unresolved("its size differs between the places where it is used");
  if (strokes?.some(({ arc }) => arc && !(arc.reach <= LARGEST)))
    throw atLine(line, `a coordinate overflows: sizes may reach ${LARGEST}`);
  return strokes;
}
