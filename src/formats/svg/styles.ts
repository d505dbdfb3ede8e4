/** The cascade of attributes, style sheets and `style`, for the properties that place, hide or add to a shape. */
import { parseDeclarations, parseRules, type Declaration, type Rule } from "./css.js";
import type { SvgDocument, SvgElement } from "./xml.js";

/** Property values. The `transform` attribute has a syntax of its own, and is not among them. */
export type Style = Readonly<Record<string, string | undefined>>;

export const MARKERS = ["marker-start", "marker-mid", "marker-end"];
export const PAINTS = ["fill", "stroke"];
/** These change what is seen of an element in ways that are not followed. */
export const EFFECTS = ["mask", "mask-image", "filter", "offset", "offset-path", "zoom", "all"];

export const GEOMETRY = ["d", "x", "y", "width", "height", "cx", "cy", "r", "rx", "ry"];
const INHERITED = ["visibility", "stroke-linecap", "stroke-width", ...MARKERS, ...PAINTS];
const ATTRIBUTES = new Set([
  ...[...GEOMETRY, ...INHERITED],
  ...["display", "overflow", "font-size", "transform-origin", "clip-path", "mask", "filter", "vector-effect"],
]);
const PROPERTIES = new Set([
  ...[...ATTRIBUTES, ...EFFECTS],
  ...["transform", "transform-box", "translate", "rotate", "scale", "marker", "font"],
]);
/** These matter only through a length in em, a marker, a dot or a note. */
const MINOR = new Set(["font", "font-size", "stroke-linecap", "stroke-width", "vector-effect", "overflow"]);

const RESETS = ["initial", "unset", "revert"];

/** A value of these properties that is not one of theirs is ignored. */
const KEYWORDS = new Map([
  ["display", /^(?:none|contents|inline|block|flex|grid|table|flow|list-item|ruby)\b/i],
  ["visibility", /^(?:visible|hidden|collapse)$/i],
]);

const isValid = (name: string, value: string): boolean =>
  value !== "" &&
  (KEYWORDS.get(name)?.test(value) !== false || /^(?:inherit|initial|unset|revert)$|\(/i.test(value));

const isRelevant = ({ name, value }: Declaration): boolean => PROPERTIES.has(name) && isValid(name, value);

/** A type or `*`, then classes and ids. */
const COMPOUND = /^(?=.)(?:\*|[A-Za-z][\w-]*)?(?:[.#](?!-?\d)[-\w\u0080-\uffff]+)*$/;

/** An earlier value counts where a renderer ignores a later one. This many are kept. */
const FALLBACKS = 3;

interface Selector {
  readonly parts: readonly string[];
  readonly specificity: number;
  /** The last few of each property and importance, with their places in the sheets. */
  readonly declarations: Map<string, (Declaration & { readonly order: number })[]>;
}

export const keyword = (value: string | undefined): string | undefined => value?.toLowerCase();

export const isSet = (value: string | undefined): boolean => value !== undefined && keyword(value) !== "none";

/** Whether a property that is not followed could move, hide or add a curve. */
const couldMatter = ({ name, value }: Declaration): boolean =>
  PAINTS.includes(name) ? /url\(/i.test(value) : !MINOR.has(name);

export class Styles {
  /** A name for each sheet or rule that could matter and is not applied. */
  readonly unapplied: string[] = [];
  /** The rules that are not applied, and those that are. */
  readonly rules: Record<"unapplied" | "applied", Rule[]> = { unapplied: [], applied: [] };
  /** Whether a rule that is not applied could change the size of an em. */
  fontsUnknown = false;
  /** By each one's last part, and then by its text. */
  private readonly selectors = new Map<string, Map<string, Selector>>();
  private readonly cascaded = new Map<SvgElement, Style>();
  private order = 0;

  constructor({ elements }: SvgDocument) {
    for (const { name, attributes, text } of elements) {
      if (name === "link" && /stylesheet/i.test(attributes.rel ?? ""))
        this.unapplied.push("external style sheet");
      if (name !== "style" || !/^(?:text\/css)?$/i.test(attributes.type ?? "")) continue;
      const always = /^\s*(?:all\s*)?$/i.test(attributes.media ?? "");
      for (const rule of parseRules(text)) this.add(rule, always);
    }
  }

  of(element: SvgElement, parent: Style): Style {
    const own = this.cascaded.get(element) ?? this.cascade(element);
    this.cascaded.set(element, own);
    const style: Record<string, string | undefined> = {};
    for (const name of INHERITED) style[name] = parent[name];
    for (const name in own) {
      const word = keyword(own[name]) ?? "";
      // A transform may come from the attribute, which is not in the style, so its keywords are left to its reader.
      if (name === "transform") style[name] = RESETS.includes(word) ? "none" : own[name];
      else if (name === "font-size") style[name] = word === "inherit" ? "1em" : own[name];
      else if (word === "inherit") style[name] = parent[name];
      else if (word === "initial") style[name] = undefined;
      else if (!RESETS.includes(word)) style[name] = own[name];
    }
    return style;
  }

  private add(rule: Rule, always: boolean): void {
    const { prelude, nested } = rule;
    if (/^@import/i.test(prelude)) this.unapplied.push("external style sheet");

    const list = prelude.split(",").map((text) => text.trim());
    // A rule with no declarations may hold other rules.
    if (nested || !always || rule.declarations.length === 0 || !list.every((text) => COMPOUND.test(text))) {
      const declarations = rule.declarations.filter(isRelevant);
      this.rules.unapplied.push(rule);
      if (declarations.some(couldMatter)) this.unapplied.push("style rule that could move or hide shapes");
      this.fontsUnknown ||= declarations.some(({ name }) => name.startsWith("font"));
      return;
    }
    this.rules.applied.push(rule);
    for (const text of list) {
      const parts = text.split(/(?=[.#])/);
      const specificity = parts.reduce(
        (total, [mark]) => total + ({ "#": 1e8, ".": 1e4, "*": 0 }[mark] ?? 1),
        0,
      );
      const key = parts[parts.length - 1];
      const group = this.selectors.get(key) ?? new Map<string, Selector>();
      const selector = group.get(text) ?? { parts, specificity, declarations: new Map() };
      this.selectors.set(key, group.set(text, selector));
      for (const given of rule.declarations.filter(({ name, value }) => isValid(name, value))) {
        const name = `${given.name} ${given.important}`;
        const earlier = selector.declarations.get(name)?.slice(-FALLBACKS) ?? [];
        selector.declarations.set(name, [...earlier, { ...given, order: this.order++ }]);
      }
    }
  }

  /** What the applied rules and its `style` attribute say of an element, the strongest last. */
  declarationsOf({ name, attributes }: SvgElement): Declaration[] {
    const classes = attributes.class?.split(/\s+/).map((word) => `.${word}`) ?? [];
    const keys = new Set(["*", name, `#${attributes.id ?? ""}`, ...classes]);
    const fromSheets = [...keys]
      .flatMap((key) => [...(this.selectors.get(key)?.values() ?? [])])
      .filter(({ parts }) => parts.every((part) => keys.has(part)))
      .flatMap(({ specificity, declarations }) =>
        [...declarations.values()].flat().map((given) => ({ ...given, specificity })),
      )
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order);
    return [...fromSheets, ...parseDeclarations(attributes.style ?? "")].sort(
      (a, b) => Number(a.important) - Number(b.important),
    );
  }

  private cascade(element: SvgElement): Style {
    const style: Record<string, string | undefined> = {};
    for (const [key, text = ""] of Object.entries(element.attributes))
      if (ATTRIBUTES.has(key) && isValid(key, text.trim())) style[key] = text.trim();
    for (const { name: property, value } of this.declarationsOf(element).filter(isRelevant))
      for (const key of { marker: MARKERS, font: ["font-size"] }[property] ?? [property]) style[key] = value;
    return style;
  }
}
