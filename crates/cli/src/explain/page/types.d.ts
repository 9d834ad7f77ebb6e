// What `preflow explain` writes into the page. Amounts are text, so that no digit is lost.

/** The sweeps so far, and the pushes and relabels so far. */
type Place = [number, number];

interface Sample {
  place: Place;
  active: number;
  delivered: number;
  /** The least, the quartiles and the greatest, of the vertices that are not cut off. */
  heights: number[] | null;
}

/** If there are many, `places` has an even selection. */
interface Marks {
  count: number;
  places: Place[];
}

interface Arc {
  tail: number;
  head: number;
  capacity: string;
  lowerBound: string;
}

/** `null` is the height of the source, and of what is cut off from the sink. */
type Height = number | null;

/** What changes in one step. Each list pairs an arc or a vertex with its new value. */
interface Frame {
  kind:
    | "start"
    | "fill"
    | "hint"
    | "absorb"
    | "push"
    | "sweep"
    | "burst"
    | "rest"
    | "relabel"
    | "gap"
    | "global"
    | "reset"
    | "return"
    | "end";
  /** That of the sweep, or the empty height of a gap. */
  number?: number;
  /** From, to and how much. */
  pushes: [number, number, string][];
  flows: [number, string][];
  heights: [number, Height][];
  excess: [number, string][];
}

interface Film {
  names: string[];
  sources: number[];
  sinks: number[];
  arcs: Arc[];
  undirected: boolean;
  value: string;
  /** `null` if the solve stopped at a goal. */
  sourceSide: boolean[] | null;
  frames: Frame[];
}

/** What the frames up to some step add up to. */
interface State {
  flows: string[];
  heights: Height[];
  excess: string[];
}

interface Data {
  stages: string[];
  /** Why each of those ran. */
  reasons: string[];
  threads: number;
  counts: { sweeps: number; pushes: number; relabels: number };
  phases: [string, number][];
  series: { samples: Sample[]; globalRelabels: Marks; gaps: Marks };
  animation: Film | null;
}

interface Point {
  x: number;
  y: number;
}

/** How an arc is drawn: how far it bows to its left, and how far along it the label stands. */
interface Route {
  bend: number;
  along: number;
}

type Child = Node | string;
type Attributes = Record<string, string | number>;
