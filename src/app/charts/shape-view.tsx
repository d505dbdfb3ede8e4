import { dot, line } from "@observablehq/plot";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Pictured } from "../jobs/picture.js";
import { Card } from "../ui/layout.js";
import { Chart } from "./chart.js";
import { BLUE, TRUE_SHAPE } from "./colors.js";
import { exaggerated, exaggeration, ExaggerationSlider } from "./exaggerate.js";
import { StageView, type Staged } from "./stage-view.js";
import type { Layers } from "./surface-model.js";
import { extentOf } from "./ticks.js";

const MOST_NETS = 200;

interface ViewProps {
  readonly picture: Pictured;
  readonly factor: number;
  readonly layers: Layers;
  readonly yDown?: boolean;
}

function SurfaceView({ picture, factor, layers }: ViewProps): JSX.Element {
  const [staged, setStaged] = useState<Staged>();
  const lastSubject = useRef("");
  useEffect(() => {
    if (!staged) return;
    const { model, facing } = staged.three.surfaceModel(picture, factor, layers);
    // The user's viewpoint is kept while only numbers change.
    const subject = [
      picture.result.family,
      picture.result.target.kind,
      picture.sheets.length > 1,
      picture.part,
    ].join();
    staged.stage.show(model);
    if (subject !== lastSubject.current) staged.stage.face(facing);
    lastSubject.current = subject;
  }, [staged, picture, factor, layers]);
  return (
    <StageView
      name="surface"
      description="The surface, coloured by signed error."
      isHeavy={picture.sheets.length > MOST_NETS}
      onReady={setStaged}
    />
  );
}

/** Two directions across the picture: x and y where they will do, or else a conic's axes, or the two that vary most. */
function planeOf({ result: { target }, sheets }: Pictured): (readonly number[])[] {
  const points = sheets.flatMap(({ patch }) => patch.points as number[][]);
  const spans = [0, 1, 2]
    .map((axis) => extentOf(points.map((point) => point[axis] ?? 0)))
    .map(([least, most]) => most - least);
  if (spans[2] > 0 && "axes" in target && target.axes?.length === 2) return [...target.axes];
  const dropped = spans.lastIndexOf(Math.min(...spans));
  return [0, 1, 2].filter((axis) => axis !== dropped).map((axis) => [0, 0, 0].with(axis, 1));
}

function CurveView({ picture, factor, layers, yDown }: ViewProps): JSX.Element {
  const { sheets } = picture;
  const plane = useMemo(() => planeOf(picture), [picture]);
  const onPlane = (point: ArrayLike<number>): number[] =>
    plane.map((way) => way.reduce((total, x, k) => total + x * (point[k] ?? 0), 0));
  const joined = (lines: readonly (readonly (readonly number[])[])[]): (readonly number[])[] =>
    lines.flatMap((points) => [...points, [NaN, NaN]]);
  const curves = (by: number): (readonly number[])[] =>
    joined(
      sheets.map((sheet) => {
        const flat = exaggerated(sheet.positions, sheet.offsets, by);
        return Array.from(sheet.errors, (_, k) => onPlane(flat.subarray(3 * k, 3 * k + 3)));
      }),
    );
  return (
    <Chart
      name="Curve"
      inputs={[picture, factor, layers]}
      options={() => {
        const net = joined(sheets.map(({ patch }) => (patch.points as number[][]).map(onPlane)));
        const geometry = {
          type: "MultiPoint",
          coordinates: [...net, ...curves(factor)].filter(([x]) => !Number.isNaN(x)) as number[][],
        } as const;
        return {
          margin: 12,
          marginLeft: 12,
          marginTop: 12,
          marginBottom: 12,
          projection: { type: yDown ? "identity" : "reflect-y", domain: geometry, inset: 8 },
          marks: [
            layers.net
              ? [
                  line(net, { strokeOpacity: 0.4, strokeWidth: 1 }),
                  dot(net, { fill: "currentColor", r: 2.5 }),
                ]
              : null,
            layers.target ? line(curves(0), { stroke: TRUE_SHAPE, strokeDasharray: "4 4" }) : null,
            line(curves(factor), { stroke: BLUE, strokeWidth: 2.5 }),
          ],
        };
      }}
    />
  );
}

export function ShapeView({ picture, yDown }: Pick<ViewProps, "picture" | "yDown">): JSX.Element {
  const [position, setPosition] = useState(0);
  const [chosen, setChosen] = useState<Partial<Layers>>({});
  // A trimmed face's net is that of its whole surface, and many lines hide the surface.
  const isFew = picture.sheets.length <= MOST_NETS;
  const net = isFew && !picture.sheets.some(({ patch }) => "trim" in patch);
  const layers = useMemo(() => ({ net, target: isFew, ...chosen }), [net, isFew, chosen]);
  const factor = useMemo(() => exaggeration(picture, position), [picture, position]);
  const isSurface = picture.sheets.some(({ patch }) => patch.degree.length === 2);
  const View = isSurface ? SurfaceView : CurveView;
  const caption = isSurface
    ? "Coloured by signed error, with the extrema in pink. Drag to orbit."
    : "The curve in blue, the true shape dashed.";
  const toggle = (layer: keyof Layers, label: string): JSX.Element => (
    <label class="switch">
      <input
        type="checkbox"
        checked={layers[layer]}
        onChange={() => setChosen({ ...chosen, [layer]: !layers[layer] })}
      />
      {label}
    </label>
  );
  return (
    <Card title={isSurface ? "Surface" : "Curve"} caption={caption}>
      <View picture={picture} factor={factor} layers={layers} yDown={yDown} />
      <div class="row">
        {toggle("net", "Net")}
        {toggle("target", "True shape")}
        <ExaggerationSlider label="Error" {...{ factor, position, setPosition }} />
      </div>
    </Card>
  );
}
