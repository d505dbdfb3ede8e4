/** The numbered entities of a STEP file. One pass finds them, and each is parsed only when it is used. */
import { quote } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { minBy } from "../../numeric/numbers.js";
import { atLine, checkNesting } from "../decode.js";
import { Tokens, type StepValue } from "./syntax.js";

interface StepFile {
  readonly text: string;
  /** In the order of the file. */
  readonly entities: ReadonlyMap<string, StepEntity>;
}

export class StepEntity {
  private parsed?: (readonly StepValue[])[];

  constructor(
    private readonly file: StepFile,
    readonly id: string,
    readonly line: number,
    /** Where its text starts, after the equals sign. */
    readonly offset: number,
    /** A simple entity has one type. A complex one has several, each with its own attributes. */
    readonly types: readonly string[],
  ) {}

  /** The type of a simple entity. For a complex one it is the longest name, which tends to say the most. */
  get type(): string {
    const telling = this.types.length > 1 ? this.types.filter((type) => !type.endsWith("_ITEM")) : this.types;
    return minBy(telling, (type) => -type.length) ?? "";
  }

  /** Its type, fit for a message. */
  get name(): string {
    return /^\w{1,80}$/.test(this.type) ? this.type : quote(this.type);
  }

  is(kind: string | RegExp): boolean {
    return typeof kind === "string" ? this.types.includes(kind) : this.types.some((type) => kind.test(type));
  }

  /** A simple entity's attributes, after its name. */
  get attributes(): readonly StepValue[] {
    return this.own(this.type);
  }

  /** The attributes that `type` declares. A simple entity lists `inherited` others before them. */
  own(type: string, inherited = 1): readonly StepValue[] {
    const parts = this.parts();
    return parts.length === 1 ? parts[0].slice(inherited) : (parts[this.types.indexOf(type)] ?? []);
  }

  /** Every reference among its attributes. */
  references(): string[] {
    return (this.parts() as unknown[]).flat(LIMITS.nesting).filter(isReference);
  }

  find(reference: StepValue | undefined): StepEntity | undefined {
    return typeof reference === "string" ? this.file.entities.get(reference) : undefined;
  }

  /** The entity that one of its attributes refers to. */
  follow(reference: StepValue | undefined, type?: string): StepEntity {
    const entity = this.find(reference);
    if (entity && (type === undefined || entity.is(type))) return entity;
    throw atLine(
      this.line,
      `${quote(reference ?? "nothing")} is not ${type ? `a ${type}` : "an entity"} of this file`,
    );
  }

  list(value: StepValue | undefined): readonly StepValue[] {
    if (!Array.isArray(value)) throw atLine(this.line, `this ${this.name} lacks a list where one belongs`);
    return value;
  }

  /** A number, bare or typed. */
  number(value: StepValue | undefined): number {
    const bare: unknown = Array.isArray(value) && value.length === 1 ? value[0] : value;
    if (typeof bare !== "number")
      throw atLine(this.line, `expected a number, but found ${quote(value ?? "nothing")}`);
    return bare;
  }

  private parts(): (readonly StepValue[])[] {
    if (this.parsed) return this.parsed;
    const tokens = new Tokens(this.file.text, this.offset, this.line);
    const readPart = (): StepValue[] => {
      tokens.expect("(");
      return tokens.list();
    };
    const parts: StepValue[][] = [];
    if (tokens.next() !== "(") parts.push(readPart());
    else while (tokens.next() !== ")") parts.push(readPart());
    tokens.expect(";");
    // Points are most of a file, and few are read twice.
    if (this.types[0] !== "CARTESIAN_POINT") this.parsed = parts;
    return parts;
  }
}

export const isReference = (value: unknown): value is string => typeof value === "string" && value[0] === "#";

export function findEntities(text: string): StepEntity[] {
  const tokens = new Tokens(text);
  const entities = new Map<string, StepEntity>();
  const file = { text, entities };
  const sharedTypes = new Map<string, string[]>();
  for (let id = tokens.next(); id !== "END-ISO-10303-21"; id = tokens.next()) {
    if (!/^#\d+$/.test(id)) continue;
    if (entities.has(id)) throw atLine(tokens.line, `${quote(id)} is defined twice`);
    tokens.expect("=");
    const { line, at } = tokens;
    const types = skipEntity(tokens);
    const key = types.join();
    if (!sharedTypes.has(key)) sharedTypes.set(key, types);
    entities.set(id, new StepEntity(file, id, line, at, sharedTypes.get(key) ?? types));
  }
  return [...entities.values()];
}

/** Moves past an entity's semicolon, and gives its types. */
function skipEntity(tokens: Tokens): string[] {
  const first = tokens.next();
  const complex = first === "(";
  const types = complex ? [] : [first];
  for (let depth = 0, token = tokens.next(); token !== ";"; token = tokens.next()) {
    if (token === "(") checkNesting(++depth, "lists", tokens.line);
    else if (token === ")") depth--;
    else if (token === "=") throw atLine(tokens.line, "the entity before this one has no semicolon");
    else if (complex && depth === 0) types.push(token);
  }
  return types;
}
