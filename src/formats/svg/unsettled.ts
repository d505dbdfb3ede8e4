/** What in a document may restyle or move a shape in a way that is not followed: most rules, `var()`, and animation. */
import { parseDeclarations, type Declaration, type Rule } from "./css.js";
import type { References } from "./references.js";
import { GEOMETRY, isSet, type Styles } from "./styles.js";
import { movingParts } from "./unread.js";
import type { SvgDocument, SvgElement } from "./xml.js";

const KEYFRAME = /^(?:(?:from|to|[\d.]+%)\s*(?:,\s*|$))+$/i;

/** Selectors that count types, or name one in a way that is not rewritten: with a namespace, in a scope, or escaped. */
const UNKEPT_TYPES = /-of-type|\|\s*(?:path|circle|ellipse|rect)\b|^@scope|(?<![\w.#:-])\\/i;

const scales = ({ name, value }: Declaration): boolean =>
  /^(?:transform|scale|rotate|zoom|all|offset.*)$/.test(name) &&
  isSet(value) &&
  !/^translate\w*\([^)]*\)$/i.test(value);

/** A marker is scaled to a stroke's width, and other resources to a box. */
const sizesResources = ({ name }: Declaration): boolean =>
  GEOMETRY.includes(name) ||
  /^(?:stroke-width|vector-effect|font(?:-size)?|translate|transform.*)$/.test(name);

export class Unsettled {
  private readonly rules: readonly Rule[];
  private readonly animated = new Map<SvgElement | undefined, Set<string>>();

  constructor(
    private readonly document: SvgDocument,
    private readonly styles: Styles,
    private readonly references: References,
  ) {
    this.rules = styles.rules.unapplied;
    for (const parent of document.elements)
      for (const { attributeName, href } of parent.children.map(({ attributes }) => attributes)) {
        const target = href ? references.byHref(href) : parent;
        if (attributeName)
          this.animated.set(target, (this.animated.get(target) ?? new Set<string>()).add(attributeName));
      }
  }

  get moves(): boolean {
    return (
      movingParts(this.document.elements).length > 0 ||
      this.rules.some(({ prelude }) => KEYFRAME.test(prelude))
    );
  }

  /** Why this property may not be what it is read as. */
  changeOf(element: SvgElement, property: string): string | undefined {
    if (this.animated.get(element)?.has(property)) return `its ${property} is animated`;
    const isSetBy = ({ prelude, declarations }: Rule): boolean =>
      declarations.some(({ name }) => name === property) && mayMatch(prelude, element);
    return this.rules.some(isSetBy) ? `a style rule that is not followed may set its ${property}` : undefined;
  }

  /** Why selectors could match it differently once these attributes change, and any shape becomes a path. */
  selectorOn({ name }: SvgElement, attributes: readonly string[]): string | undefined {
    for (const { prelude } of this.rules) {
      const tested = [...prelude.matchAll(/\[\s*(?:[\w*]*\|)?([\w-]+)/g)].find(([, own]) =>
        attributes.includes(own),
      );
      if (tested) return `a selector tests the attribute ${tested[1]}, which would change`;
      if (name !== "path" && UNKEPT_TYPES.test(prelude))
        return "a selector depends on its type in a way that cannot be kept";
    }
    return undefined;
  }

  /** What could draw these shapes larger than they were measured. `areBounded`: the scale of some rests on another's size. */
  doubtsAbout(shapes: ReadonlySet<SvgElement>, areBounded: boolean): string[] {
    const { elements, outside } = this.document;
    const unfollowed = this.rules.flatMap(({ prelude, declarations }) =>
      KEYFRAME.test(prelude) ? [] : declarations,
    );
    const indirect = [
      ...this.styles.rules.applied.flatMap(({ declarations }) => declarations),
      ...elements.flatMap(({ attributes: { style = "", ...others } }) => [
        ...parseDeclarations(style),
        ...Object.entries(others).map(([name, value = ""]) => ({ name, value })),
      ]),
    ].filter(({ name, value }) => name.startsWith("--") || value.includes("var("));
    const mayHoldShape = (element: SvgElement): boolean =>
      shapes.has(element) || element.attributes.href !== undefined || element.children.some(mayHoldShape);
    const namesShapes = ({ value }: { value: string }): boolean =>
      (value.match(/url\([^)]*\)/gi) ?? []).some((url) => {
        const resource = this.references.byUrl(url);
        return resource !== undefined && !resource.name.endsWith("Gradient") && mayHoldShape(resource);
      });
    const isScaled = unfollowed.some(
      (own) => scales(own) || namesShapes(own) || (areBounded && sizesResources(own)),
    );
    return [
      ...new Set([...outside, ...this.styles.unapplied.filter((name) => name.startsWith("external"))]),
      ...(isScaled ? ["style rule that is not followed"] : []),
      ...(indirect.some(namesShapes) ? ["url() that goes through var()"] : []),
    ];
  }
}

/** False only if each selector ends in a type, a class or an id that the element lacks. */
function mayMatch(prelude: string, { name, attributes }: SvgElement): boolean {
  const own = [name, `#${attributes.id}`, ...(attributes.class ?? "").split(/\s+/).map((word) => `.${word}`)];
  const isMissed = (selector: string): boolean => {
    const [last = ""] = /(?<=^|[\s>+~])[\w.#-]+(?=(?::[\w-]+)*$)/.exec(selector.trim()) ?? [];
    return last !== "" && last.split(/(?=[.#])/).some((part) => !own.includes(part));
  };
  return KEYFRAME.test(prelude) || /[(["']/.test(prelude) || !prelude.split(",").every(isMissed);
}
