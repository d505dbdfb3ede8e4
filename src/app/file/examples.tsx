import type { JSX } from "preact";
import type { QueryProps } from "../query.js";
import { Card } from "../ui/layout.js";
import { Link } from "../ui/link.js";

export const EXAMPLES = {
  "wheel.step": "A hand wheel, whose torus, cylinders, sphere and cone are all splines",
  "tower.igs": "A cooling tower: a hyperboloid, with a rim and a base",
  "badge.svg": "A drawing whose circles and ellipses became cubics",
  "sweep.json": "A saved sweep of 9,216 nets for a cube face",
};

export type ExampleName = keyof typeof EXAMPLES;

export function Welcome({ open }: Pick<QueryProps, "open">): JSX.Element {
  return (
    <Card title="Inspect a file" wide>
      <p>
        Drop a STEP, IGES, OBJ, BPT, .bez or SVG file, or a table of control points. patchbound finds the
        shape that each face or curve stands for, and certifies how far it strays. Files stay in this browser.
      </p>
      <p>Or try one that patchbound makes on the spot:</p>
      <ul class="examples">
        {Object.entries(EXAMPLES).map(([example, description]) => (
          <li key={example}>
            <Link to={{ view: "file", example }} open={open}>
              {example}
            </Link>
            <small>{description}</small>
          </li>
        ))}
      </ul>
      <p class="caption">
        Saved results, inspections, sweeps, scans and paths open here too. A family of your own, as JSON,
        opens in the workbench.
      </p>
    </Card>
  );
}
