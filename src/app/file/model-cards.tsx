/** A file of patches: its overview, then the selected part, or else the whole file against one shape. */
import type { JSX } from "preact";
import {
  formatBound,
  type AnalyzeOptions,
  type Inspection,
  type Metric,
  type Part,
  type TargetChoice,
  type TessellateOptions,
  type Unit,
} from "../../index.js";
import { kindOf, nameOf, nearestText } from "../../text/parts.js";
import type { Model, Source } from "../jobs/files.js";
import { attempt, type Failure } from "../jobs/outcome.js";
import type { Pictured } from "../jobs/picture.js";
import { useJob, type Job } from "../jobs/use-job.js";
import {
  backendOf,
  commandOf,
  flagsOf,
  NEEDED_SIZES,
  numberOf,
  PLACEMENT_KEYS,
  placementOf,
} from "../options.js";
import type { Query, QueryProps } from "../query.js";
import { Card, JobStatus, Table } from "../ui/layout.js";
import { ResultCards } from "../ui/result-cards.js";
import { Overview, selectedPart } from "./overview.js";

const WORST_LISTED = 12;
/** A file of more parts is measured against one shape only when that is asked for. */
const MOST_PARTS_UNASKED = 600;

export const namedKind = ({ target }: Query): string | undefined =>
  target?.startsWith("auto") ? undefined : target;

const inspectOptions = (query: Query): TessellateOptions => ({
  tolerance: numberOf(query, "tolerance"),
  units: query.units as Unit | undefined,
});

const couldBeOneShape = ({ parts }: Inspection): boolean =>
  parts.length <= MOST_PARTS_UNASKED &&
  new Set(parts.filter(({ source }) => source === "analytic").map(kindOf)).size < 2;

/** A free-form part is measured against the kind that came nearest. */
const targetOf = ({ target, nearest }: Part): TargetChoice | undefined =>
  target ?? (nearest && `auto:${nearest.kind}`);

function analyzeOptions(query: Query, part: Part | undefined): AnalyzeOptions<TargetChoice> {
  const kind = namedKind(query);
  const named = (kind ? { kind, ...placementOf({ ...NEEDED_SIZES[kind], ...query }) } : query.target) as
    TargetChoice | undefined;
  return {
    ...inspectOptions(query),
    part: part && nameOf(part),
    target: named ?? (part && targetOf(part)),
    metric: (query.metric ?? (part && "distance")) as Metric | undefined,
    backend: backendOf(query),
  };
}

function analyzeCommand(name: string, query: Query, part: Part | undefined): string {
  const kind = namedKind(query);
  const own = part && {
    part: nameOf(part),
    metric: "distance",
    target: `auto:${(part.target ?? part.nearest)?.kind}`,
  };
  const keys = ["part", "target", ...(kind ? PLACEMENT_KEYS : []), "metric", "tolerance", "units", "backend"];
  return commandOf([
    "analyze",
    name,
    ...flagsOf({ ...NEEDED_SIZES[kind ?? ""], ...own, ...query, part: own?.part }, keys),
  ]);
}

function WorstPatches({ picture }: { picture: Pictured }): JSX.Element | null {
  const worst = picture.result.patchErrors?.toSorted((a, b) => b.upper - a.upper).slice(0, WORST_LISTED);
  return worst ? (
    <Card title="Worst patches">
      <Table
        label="Worst patches"
        head={["Patch", "Certified error", "At s, t"]}
        rows={worst.map(({ at, upper }) => [
          at.patch,
          formatBound(upper, "up"),
          `${at.s.toFixed(3)}, ${at.t.toFixed(3)}`,
        ])}
      />
    </Card>
  ) : null;
}

function headingOf(part: Part | undefined): string {
  if (!part) return "The whole file against one shape";
  const what =
    part.source === "analytic" ? ", as the file states it" : part.target ? "" : `, ${nearestText(part)}`;
  return `Part ${nameOf(part)}: ${kindOf(part)}${what}`;
}

interface ModelProps extends Pick<QueryProps, "query" | "update"> {
  readonly source: Source;
  readonly model: Model;
  /** Draws the controls, which explain a bad value at its field. */
  readonly controls: (failure?: Failure) => JSX.Element;
}

export function ModelCards({ source, model, controls, query, update }: ModelProps): JSX.Element {
  const settings = JSON.stringify(attempt(() => inspectOptions(query)));
  // Faces are drawn first, as that is the quicker. Curves are drawn with their deviations, which need the inspection.
  const faces = useJob("drawFile", () => (model.hasCurves ? undefined : { source, options: {} }), "");
  const isDrawn = model.hasCurves || !(faces.running || faces.waiting);
  const inspecting = useJob(
    "inspectFile",
    () => (isDrawn ? { source, options: inspectOptions(query) } : undefined),
    `${isDrawn} ${settings}`,
  );
  const inspection = inspecting.value;
  const isInspected =
    inspection !== undefined &&
    !(inspecting.running || inspecting.waiting || inspecting.failure || inspecting.cancelled);
  const curves = useJob(
    "drawFile",
    () =>
      model.hasCurves && isInspected ? { source, options: inspectOptions(query), inspection } : undefined,
    `${isInspected}`,
  );

  const part = selectedPart(inspection, query.part);
  const isAsked = model.hasTarget || query.target !== undefined || query.metric !== undefined;
  const isWanted = part
    ? isInspected && (query.target ?? targetOf(part)) !== undefined
    : isAsked || (isInspected && couldBeOneShape(inspection));
  const subject = part && nameOf(part);
  const analysis = useJob(
    "analyzeFile",
    () => (isWanted ? { source, options: analyzeOptions(query, part) } : undefined),
    JSON.stringify([isWanted, { ...query, color: undefined, part: subject }]),
  );
  const picture = isWanted && analysis.value?.part === subject ? analysis.value : undefined;
  // Most files are no one shape, which is no news unless it was asked.
  const status: Job<unknown> = { ...analysis, failure: part || isAsked ? analysis.failure : undefined };

  const overview = (
    <Overview
      key="overview"
      {...{ inspection, query, update }}
      picture={faces.value ?? curves.value}
      yDown={model.isSvg}
      command={commandOf(["inspect", source.file.name, ...flagsOf(query, ["tolerance", "units"])])}
    />
  );
  return (
    <>
      {controls(inspecting.failure ?? status.failure)}
      <div class="cards" aria-busy={analysis.running}>
        <JobStatus job={model.hasCurves ? curves : faces} label="The picture" />
        <JobStatus job={inspecting} label="The inspection" />
        {overview}
        {(part || picture || status.failure) && (
          <h2 id="measured" class="wide section">
            {headingOf(part)}
          </h2>
        )}
        <JobStatus job={status} label="The analysis" />
        {picture && (
          <ResultCards
            picture={picture}
            command={analyzeCommand(source.file.name, query, part)}
            yDown={model.isSvg}
          >
            {!part && <WorstPatches picture={picture} />}
          </ResultCards>
        )}
      </div>
    </>
  );
}
