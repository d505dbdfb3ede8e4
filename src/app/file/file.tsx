import type { JSX } from "preact";
import { METRICS, TARGET_KINDS, UNITS } from "../../index.js";
import type { Opened, Source } from "../jobs/files.js";
import type { Failure } from "../jobs/outcome.js";
import { PLACEMENT_KEYS } from "../options.js";
import type { QueryProps } from "../query.js";
import {
  BackendField,
  Controls,
  FileField,
  Group,
  PlacementFields,
  SelectField,
  TextField,
} from "../ui/fields.js";
import { Problem } from "../ui/layout.js";

import { ModelCards, namedKind } from "./model-cards.js";
import { SavedCards } from "./saved.js";
import { Welcome } from "./welcome.js";

export interface OpenedFile extends Source {
  readonly contents?: Opened;
  readonly failure?: Failure;
}

interface FileProps extends QueryProps {
  readonly opened?: OpenedFile;
  readonly onFiles: (files: readonly File[]) => void;
  readonly onConvert: (files: readonly File[]) => void;
}

const TARGETS = ["auto", ...TARGET_KINDS, ...TARGET_KINDS.map((name) => `auto:${name}`)];

export function FileView({ opened, onFiles, onConvert, ...state }: FileProps): JSX.Element {
  const { query, update } = state;
  const { file, contents } = opened ?? {};
  const kind = namedKind(query);
  const controls = (failure?: Failure): JSX.Element => (
    <Controls query={query} update={update} failure={failure}>
      <FileField label={file?.name ?? "Choose a file, or drop one anywhere"} onFiles={onFiles} />
      {file && contents?.kind === "model" && contents.isSvg && (
        <button onClick={() => onConvert([file])}>Replace its arcs</button>
      )}
      {(!contents || contents.kind === "model") && (
        <>
          <Group title="Inspect">
            <TextField
              name="tolerance"
              label="Tolerance"
              fallback="1e-3 of each part"
              hint="within which a part counts as a shape"
            />
            <SelectField name="units" label="Unit" choices={UNITS} blank="the file's" />
          </Group>
          <Group title="Measure against">
            <SelectField
              name="target"
              label="Shape"
              choices={TARGETS}
              onChange={(target) =>
                update({ ...Object.fromEntries(PLACEMENT_KEYS.map((key) => [key, ""])), target })
              }
              blank="the file's, or auto"
              hint="for the selected part, or else the whole file"
            />
            {kind && <PlacementFields kind={kind} />}
            <SelectField name="metric" label="Metric" choices={METRICS} blank="default" />
            <BackendField />
          </Group>
        </>
      )}
    </Controls>
  );
  if (opened && contents?.kind === "model")
    return (
      <ModelCards
        source={{ id: opened.id, file: opened.file }}
        model={contents}
        {...{ controls, query, update }}
      />
    );
  return (
    <>
      {controls()}
      <div class="cards halves">
        <Problem failure={opened?.failure} />
        {file && contents && contents.kind !== "model" ? (
          <SavedCards {...state} opened={contents} name={file.name} />
        ) : (
          <Welcome open={state.open} />
        )}
      </div>
    </>
  );
}
