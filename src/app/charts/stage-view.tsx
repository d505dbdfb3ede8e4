import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { saveCanvas } from "../ui/download.js";
import { ZoomButtons } from "../ui/layout.js";
import { distance, pixelOf, plainKey, SHORTEST_DRAG, type Point } from "./gestures.js";
import type * as Three from "./three.js";

export interface Staged {
  readonly stage: Three.Stage;
  readonly three: typeof Three;
}

interface StageProps {
  readonly name: string;
  readonly description: string;
  /** Smooth edges would make each frame several times as slow on a software renderer. */
  readonly isHeavy: boolean;
  readonly onReady: (staged: Staged) => void;
  readonly onClick?: (pixel: Point) => void;
  /** More buttons. */
  readonly children?: ComponentChildren;
}

/** A canvas with a stage on it, and the buttons that do what a wheel does. */
export function StageView({
  name,
  description,
  isHeavy,
  onReady,
  onClick,
  children,
}: StageProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pressed = useRef<Point>(undefined);
  const [stage, setStage] = useState<Three.Stage | null>();
  useEffect(() => {
    let [made, isWanted]: [Three.Stage | undefined, boolean] = [undefined, true];
    void import("./three.js").then((three) => {
      const context = isWanted && canvas.current?.getContext("webgl2", { antialias: !isHeavy });
      made = canvas.current && context ? new three.Stage(canvas.current, context) : undefined;
      setStage(made ?? null);
      if (made) onReady({ stage: made, three });
    });
    return () => {
      isWanted = false;
      made?.dispose();
    };
  }, []);

  if (stage === null)
    return <p class="notice">The 3D view needs WebGL, which this browser does not offer.</p>;
  const save = (): void => {
    stage?.render();
    if (canvas.current) saveCanvas(canvas.current, name);
  };
  return (
    <div class="stage">
      <canvas
        ref={canvas}
        tabIndex={0}
        role="img"
        aria-label={`${description} Arrow keys orbit; plus and minus zoom.`}
        onKeyDown={(event) => stage?.press(plainKey(event)) && event.preventDefault()}
        onPointerDown={(event) => (pressed.current = event.isPrimary ? pixelOf(event) : undefined)}
        onClick={(event) =>
          pressed.current &&
          distance(pressed.current, pixelOf(event)) < SHORTEST_DRAG &&
          onClick?.(pixelOf(event))
        }
      />
      <div class="tools">
        {children}
        <ZoomButtons of={`the ${name}`} press={(key) => stage?.press(key)} />
        <button class="quiet" aria-label={`Show all of the ${name}`} onClick={() => stage?.fill()}>
          All
        </button>
        <button class="quiet" aria-label={`Save the ${name} as PNG`} onClick={save}>
          PNG
        </button>
      </div>
    </div>
  );
}
