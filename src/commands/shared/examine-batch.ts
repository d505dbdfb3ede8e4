/** Certifies some nets of a set, and packs them for sampling, from one error polynomial each. */
import { packBlocks, type Block, type Pack } from "../../backends/packs.js";
import { Certifier, type CertifierOptions, type Findings } from "../../certify/certifier.js";
import { isRegular } from "../../certify/regularity.js";
import { checkpoint } from "../../control.js";
import type { Net } from "../../geometry/net.js";
import type { ErrorPolynomial } from "../../targets/error-polynomial.js";
import type { Metric } from "../../targets/gauge.js";
import { measureOf } from "../../targets/registry.js";
import type { Target } from "../../targets/target.js";
import type { Task } from "../threads/share.js";
import { fieldPack } from "./field.js";

export interface Examination extends CertifierOptions {
  readonly target: Target;
  readonly metric: Metric;
  /** The grid to pack the nets for, if they are to be sampled. */
  readonly grid?: number;
  readonly withRegularity?: boolean;
}

export interface NetBatch extends Examination {
  readonly nets: readonly Net[];
  /** The index of the first in the whole set. */
  readonly first: number;
  /** The same among the nets that are not trimmed. */
  readonly firstWhole: number;
  /** Whether to take a first look at the trimmed nets, and whether to settle every net. */
  readonly survey: boolean;
  readonly settle: boolean;
  /** What is known of the whole set. */
  readonly known?: Findings;
}

export interface BatchReport {
  readonly findings: Findings;
  readonly regular: boolean;
  /** Of the nets that are whole, and of the others. */
  readonly packs: readonly Pack[];
  readonly fieldPacks: readonly Pack[];
}

export const examineBatch: Task<NetBatch, BatchReport> = {
  name: "examine nets",
  async run(
    { target, metric, grid, withRegularity, nets, first, firstWhole, survey, settle, known, ...options },
    control,
  ) {
    const measure = measureOf(target, metric);
    const certifier = new Certifier(measure, options, first, known);
    const polynomials: ErrorPolynomial[] = [];
    const polynomialOf = (k: number): ErrorPolynomial => (polynomials[k] ??= measure.polynomial(nets[k]));
    for (const [k, net] of nets.entries()) {
      if (!survey || !net.trim) continue;
      await checkpoint(control);
      certifier.survey(net, k, polynomialOf(k));
    }
    const [blocks, fieldPacks]: [Block[], Pack[]] = [[], []];
    let regular = true;
    for (const [k, net] of settle ? nets.entries() : []) {
      await checkpoint(control);
      await certifier.addUnder(control, net, polynomialOf(k));
      if (withRegularity) regular &&= await isRegular(control, net, measure);
      if (grid && net.trim) fieldPacks.push(fieldPack(polynomialOf(k), first + k, grid));
      else blocks.push({ index: firstWhole + blocks.length, polynomials: [polynomialOf(k)] });
    }
    return {
      findings: certifier.findings(),
      regular,
      packs: grid ? packBlocks(blocks, { grid }) : [],
      fieldPacks,
    };
  },
};
