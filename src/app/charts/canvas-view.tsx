import type { ComponentChildren, ComponentProps, JSX, RefObject } from "preact";
import { saveCanvas } from "../ui/download.js";
import { ZoomButtons } from "../ui/layout.js";
import { plainKey } from "./gestures.js";

interface CanvasProps {
  /** Such as "model". */
  readonly name: string;
  readonly description: string;
  readonly canvas: RefObject<HTMLCanvasElement | null>;
  readonly pointer: ComponentProps<"canvas">;
  /** Returns whether the key did anything. */
  readonly press: (key: string) => boolean | undefined;
  readonly showAll: () => void;
  readonly beforeSaving?: () => void;
  /** More buttons. */
  readonly children?: ComponentChildren;
}

/** A canvas that takes keys, and the buttons that do for a finger what those do. */
export function CanvasView({
  name,
  description,
  canvas,
  pointer,
  press,
  showAll,
  beforeSaving,
  children,
}: CanvasProps): JSX.Element {
  const save = (): void => {
    beforeSaving?.();
    if (canvas.current) saveCanvas(canvas.current, name);
  };
  return (
    <div class="stage">
      <canvas
        {...pointer}
        ref={canvas}
        tabIndex={0}
        role="img"
        aria-label={description}
        onKeyDown={(event) => press(plainKey(event)) && event.preventDefault()}
      />
      <div class="tools">
        {children}
        <ZoomButtons of={`the ${name}`} press={press} />
        <button class="quiet" aria-label={`Show all of the ${name}`} onClick={showAll}>
          All
        </button>
        <button class="quiet" aria-label={`Save the ${name} as PNG`} onClick={save}>
          PNG
        </button>
      </div>
    </div>
  );
}
