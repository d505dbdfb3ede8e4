/** The large picture of a whole file. */
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { StageView, type Staged } from "../charts/stage-view.js";
import type { DrawnPart, ModelPicture } from "../jobs/model-picture.js";

const HEAVY = 400_000;

export interface ViewProps {
  readonly picture: ModelPicture;
  /** For each drawn part. */
  readonly colors: readonly string[];
  /** On the curves' deviations. */
  readonly factor: number;
  readonly selected?: DrawnPart;
  readonly onSelect: (name: string | undefined) => void;
}

export const ZoomToPart = ({ onClick }: { onClick: () => void }): JSX.Element => (
  <button class="quiet" onClick={onClick}>
    Zoom to part
  </button>
);

export function ModelView({ picture, colors, factor, selected, onSelect }: ViewProps): JSX.Element {
  const [staged, setStaged] = useState<Staged>();
  const model = useMemo(() => staged && new staged.three.PartsModel(picture), [staged, picture]);
  const stage = staged?.stage;
  useEffect(() => model && stage?.show(model.group), [model]);
  useEffect(() => stage?.face([0, -0.3, 0.15]), [stage]);
  useEffect(() => model?.paint(colors), [model, colors]);
  useEffect(() => model?.exaggerate(factor), [model, factor]);
  useEffect(() => model?.select(selected), [model, selected]);
  useEffect(() => stage?.redraw(), [colors, factor, selected]);
  return (
    <StageView
      name="model"
      description="The model. The table lists its parts."
      isHeavy={picture.triangles.length + picture.lines.length > HEAVY}
      onReady={setStaged}
      onClick={(pixel) => stage && onSelect(model?.partOn(stage.rayAt(pixel))?.name)}
    >
      {selected && <ZoomToPart onClick={() => stage?.fill({ ...selected, radius: 1.5 * selected.radius })} />}
    </StageView>
  );
}
