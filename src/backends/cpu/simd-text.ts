/**
 * The WebAssembly text of the SIMD sweep kernel, assembled at build time. There is one function a degree in s,
 * so that every coefficient has a register. Each takes four lines at a time, as two f64x2 vectors.
 */
import { HEADER, LINE_GROUP, MAX_HORNER_DEGREE } from "../record.js";
import { advance, each } from "./wasm-text.js";

const bothHalves = (text: (half: number) => string): string => each(2, text);

/** Sums one row of the record against the table of Tⱼ(y), which holds four lines a term. */
const lineCoefficient = (i: number): string => `
  (local.set $term (local.get $basis))
  ${bothHalves((h) => `(local.set $c${i}_${h} (v128.const f64x2 0 0))`)}
  (loop $terms
    (local.set $x (v128.load64_splat (local.get $entry)))
    ${bothHalves((h) => `(local.set $c${i}_${h} (f64x2.add (local.get $c${i}_${h}) (f64x2.mul (local.get $x) (v128.load offset=${16 * h} (local.get $term)))))`)}
    ${advance("entry", 8)} ${advance("term", 8 * LINE_GROUP)}
    (br_if $terms (i32.lt_u (local.get $term) (local.get $basisEnd))))`;

const horner = (degree: number, h: number, i = 0): string =>
  i === degree
    ? `(local.get $c${i}_${h})`
    : `(f64x2.add (local.get $c${i}_${h}) (f64x2.mul (local.get $x) ${horner(degree, h, i + 1)}))`;

/**
 * Leaves the least and greatest f of a record in the first 32 bytes of memory, two candidates for each.
 * `lengths` holds each group's run of nodes, in bytes.
 */
const kernel = (degree: number): string => `
(func (export "extremes${degree}")
  (param $record i32) (param $basis i32) (param $basisBytes i32) (param $nodes i32) (param $lengths i32) (param $groups i32)
  (local $entry i32) (local $term i32) (local $basisEnd i32) (local $node i32) (local $nodeEnd i32) (local $x v128) (local $f v128)
  ${bothHalves((h) => `(local $low${h} v128) (local $high${h} v128) ${each(degree + 1, (i) => `(local $c${i}_${h} v128)`)}`)}
  ${bothHalves((h) => `(local.set $low${h} (v128.const f64x2 inf inf)) (local.set $high${h} (v128.const f64x2 -inf -inf))`)}
  (loop $lines
    (local.set $entry (i32.add (local.get $record) (i32.const ${8 * HEADER})))
    (local.set $basisEnd (i32.add (local.get $basis) (local.get $basisBytes)))
    ${each(degree + 1, lineCoefficient)}
    (local.set $node (local.get $nodes))
    (local.set $nodeEnd (i32.add (local.get $nodes) (i32.load (local.get $lengths))))
    (loop $points
      (local.set $x (v128.load64_splat (local.get $node)))
      ${bothHalves(
        (h) => `(local.set $f ${horner(degree, h)})
          (local.set $low${h} (f64x2.pmin (local.get $f) (local.get $low${h})))
          (local.set $high${h} (f64x2.pmax (local.get $f) (local.get $high${h})))`,
      )}
      ${advance("node", 8)}
      (br_if $points (i32.lt_u (local.get $node) (local.get $nodeEnd))))
    (local.set $basis (local.get $basisEnd))
    ${advance("lengths", 4)} ${advance("groups", -1)}
    (br_if $lines (local.get $groups)))
  (v128.store (i32.const 0) (f64x2.pmin (local.get $low0) (local.get $low1)))
  (v128.store (i32.const 16) (f64x2.pmax (local.get $high0) (local.get $high1))))`;

export default `(module (memory (export "memory") 1) ${each(MAX_HORNER_DEGREE, (k) => kernel(k + 1))})`;
