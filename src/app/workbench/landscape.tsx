import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { FamilyInfo, FamilySource, Result, Target } from "../../index.js";
import { attempt } from "../jobs/outcome.js";
import { useJob } from "../jobs/use-job.js";
import type { Query } from "../query.js";
import { ExportBar } from "../ui/export-bar.js";
import { Card, JobStatus } from "../ui/layout.js";
import { backendText } from "../ui/summary.js";
import {
  axesOfResult,
  axesOver,
  axesText,
  axisText,
  flatAxes,
  FULL_COUNT,
  parseAxes,
  PREVIEW,
} from "./axes.js";
import { asText, familyCommand, isOptimizing, optionsOf } from "./case.js";
import { LandscapeChart } from "./landscape-chart.js";

interface LandscapeProps {
  readonly source: FamilySource;
  readonly info: FamilyInfo;
  readonly query: Query;
  /** The result on show, and whether it is that of this query. */
  readonly result: Result<Target>;
  readonly settled: boolean;
  /** Counts the presses of Sweep. */
  readonly round: number;
  readonly update: (changes: Query) => void;
  /** Sets parameters, and any other keys. */
  readonly onPick: (changes: Query) => void;
}

export function Landscape({
  source,
  info,
  query,
  result,
  settled,
  round,
  update,
  onPick,
}: LandscapeProps): JSX.Element {
  const search = useJob(
    "findValley",
    () =>
      settled && result.parameters
        ? {
            source,
            options: { ...optionsOf(query), preset: undefined, grid: PREVIEW.grid },
            parameters: info.parameters,
            values: result.parameters,
            error: Math.max(result.error.upper, 100 * result.error.roundingLevel),
          }
        : undefined,
    { key: JSON.stringify([settled, result.parameters, result.error.upper]) },
  );
  const valley = (!search.failure && search.value) || {};
  const isSearched = settled && !search.waiting && !search.running;
  const parsed = attempt(() =>
    query.range ? parseAxes(query.range) : axesOver(info, valley, PREVIEW.count),
  );
  const axes = parsed.value ?? [];
  const names = axes.map(({ name }) => name);
  const isSlice = info.parameters.some(({ name }) => !names.includes(name));
  // The slice passes through the net on show.
  const slice: Query = {
    ...query,
    ...asText(isSlice && isOptimizing(query) ? (result.parameters ?? {}) : {}),
    ...Object.fromEntries(names.map((name) => [name, undefined])),
    grid: query.range ? query.grid : String(PREVIEW.grid),
  };
  const ranges = Object.fromEntries(axes.map(({ name, from, to, count }) => [name, [from, to, count]]));
  const ready = parsed.value !== undefined && (query.range ? settled || !isSlice : isSearched);
  const show = (ranges: typeof valley, count: number, chosen = parsed.value && names): void =>
    update({ range: axesText(axesOver(info, ranges, count, chosen)) });
  const lastRound = useRef(round);
  useLayoutEffect(() => {
    if (round !== lastRound.current && !query.range) show(valley, FULL_COUNT);
    lastRound.current = round;
  }, [round]);
  const isNarrow = info.parameters.some(
    ({ name, box }) => names.includes(name) && String(valley[name] ?? box) !== String(box),
  );
  const command = familyCommand(
    "sweep",
    slice,
    isOptimizing(query) ? [] : ["preset"],
    axes.flatMap((axis) => ["--range", axisText(axis)]),
  );
  const job = useJob(
    "sweep",
    () => (ready ? { source, options: { ...optionsOf(slice), ranges } } : undefined),
    { key: JSON.stringify([source, attempt(() => optionsOf(slice)), ranges, ready, round]), command },
  );
  const swept = job.value;
  const flat = result.optimizer?.ranges;
  const shown = job.partial
    ? { axes, errors: job.partial }
    : swept && { axes: axesOfResult(swept), errors: swept.errors };

  const axisChoice = (position: number): JSX.Element => {
    const choose = (name: string): void => {
      const chosen = names.map((old, k) => (k === position ? name : old === name ? names[position] : old));
      show(valley, PREVIEW.count, chosen);
    };
    return (
      <label class="switch">
        {position === 0 ? "Across" : "Up"}
        <select value={names[position]} onChange={(event) => choose(event.currentTarget.value)}>
          {info.parameters.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </label>
    );
  };
  return (
    <Card
      title="Landscape"
      caption={`The error of every candidate net${isSlice ? ", with the other parameters held" : ""}. Click to load one; drag or pinch to zoom.${flat ? " The best, to within 0.2%, are pink." : ""}`}
    >
      <JobStatus
        job={{
          ...(search.running ? search : job),
          failure: parsed.failure ?? (settled ? job.failure : undefined),
        }}
        label="The sweep"
      />
      {shown && (
        <LandscapeChart
          {...shown}
          result={result}
          // The window would otherwise move to the new net.
          onPick={(values) => onPick({ ...asText(values), ...(isNarrow && { range: axesText(axes) }) })}
          onZoom={(zoomed) => update({ range: axesText(zoomed) })}
        />
      )}
      <div class="row">
        {info.parameters.length > 2 && names.map((_, position) => axisChoice(position))}
        {flat && (
          <button onClick={() => update({ range: axesText(flatAxes(flat)) })}>Show the flat optimum</button>
        )}
        {query.range && isNarrow && <button onClick={() => show(valley, FULL_COUNT)}>Valley</button>}
        {(query.range || isNarrow) && <button onClick={() => show({}, FULL_COUNT)}>Whole box</button>}
      </div>
      {swept && (
        <details>
          <summary data-testid="sweep">
            {swept.errors.length} candidates in {swept.seconds.toFixed(2)} s on the{" "}
            {swept.backend.toUpperCase()}
          </summary>
          <p class="caption">
            Best sampled error {swept.best.error.toExponential(4)}, at grid {swept.grid}. {backendText(swept)}
          </p>
          <ExportBar source={swept} name="sweep" command={job.command} />
        </details>
      )}
    </Card>
  );
}
