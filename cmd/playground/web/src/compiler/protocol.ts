// What the page asks of the compiler, and its answers. The other side is ../../../internal/service.

/** A source text and all that a run of it is given. */
export interface Program {
  source: string;
  input: string;
  memory: string;
  strict: boolean;
  expr: boolean;
}

/** A token of the source. Offsets count UTF-16 units, and line 0 is nowhere. */
export interface Place {
  line: number;
  column: number;
  from: number;
  to: number;
}

export interface Problem extends Place {
  kind: string;
  message: string;
  hint?: string;
  calls: { procedure: string; line: number }[];
}

export interface Token {
  from: number;
  to: number;
  category: string;
}

export interface Check {
  tokens: Token[];
  problems: Problem[];
  notation: string;
  memoryProblem?: string;
}

export interface Cell {
  name: string;
  value: string;
  local?: boolean;
  /** Present if the last transition changed it; empty if it was unset. */
  was?: string;
}

export type Engine = "vm" | "smc" | "small" | "big";

export interface Outcome {
  memory: Cell[];
  omitted: number;
  value?: string;
  error?: Problem;
  steps: number;
  milliseconds: number;
}

/** A stack, top first, with what the last transition did to it. */
export interface Stack {
  items: string[];
  deeper: boolean;
  pushed: number;
  popped: string[];
}

export interface Memory {
  cells: Cell[];
  partial: boolean;
}

export interface StackMachine {
  steps: number;
  control: Stack;
  results: Stack;
  memory: Memory;
}

export interface Instruction {
  address: number;
  line: number;
  op: string;
  meaning: string;
}

export interface VM extends StackMachine {
  /** The instructions around the next one. */
  code: Instruction[];
  /** Absent once the VM has halted. */
  next?: number;
  /** What the VM ran during the SMC machine's last transition. */
  ran: Instruction[];
}

/** One line of a small-step reduction. Its phrase is cut around the part that is new. */
export interface Reduction {
  step: number;
  rule: string;
  phrase: [before: string, changed: string, after: string];
  memory: string;
}

export type Semantics = "smc" | "small";

export type Move = "stay" | "next-command" | "previous-command" | "next-breakpoint" | "previous-breakpoint";

interface Moment {
  at: number;
  commands: number;
  rule: string;
  fired: Place;
  nextLine: number;
  ended: boolean;
  error?: Problem;
  output: string;
}

export interface PairFrame extends Moment {
  semantics: "smc";
  smc: StackMachine;
  vm: VM;
  /** Between two commands: whether the machines hold the same memory and have written as much. */
  agree?: boolean;
}

export interface SmallFrame extends Moment {
  semantics: "small";
  within: string[];
  reductions: Reduction[];
  memory: Memory;
}

export type Frame = PairFrame | SmallFrame;

/** How many transitions are known of. A run is "cut" if it goes on beyond those that can be shown. */
export interface Extent {
  length: number;
  state: "counting" | "whole" | "cut";
}

export interface TreeNode {
  label: string;
  line: number;
  children: TreeNode[];
}

export interface Row {
  text: string;
  line: number;
}

export interface Block {
  name: string;
  rows: Row[];
  successors: string[];
}

/** The IR after a pass, which has no blocks if it changed nothing. */
export interface Pass {
  name: string;
  blocks?: Block[];
}

export interface Pipeline {
  tree: TreeNode[];
  functions: string[];
  lowered: Block[];
  passes: Pass[];
  bytecode: { heading: string; code: Instruction[] }[];
  /** The program is large, and some of it is left out. */
  shortened: boolean;
}

/** A judgement, whose premises are indices into the same list. The first is the root. */
export interface Judgement {
  text: string;
  rule: string;
  line: number;
  premises: number[];
  elided?: boolean;
  failed?: boolean;
}

export interface Derivation {
  judgements: Judgement[];
  legend: string[];
  /** The levels that were derived, if not all. */
  depth?: number;
  error?: Problem;
}

export interface Timing {
  engine: Engine;
  level: number;
  milliseconds: number;
  /** A run did not end within that time. */
  unfinished: boolean;
  steps: number;
  compileMilliseconds: number;
  /** Over the SMC machine; absent if neither finished. */
  speedUp?: number;
}

export interface Counts {
  lines: [line: number, count: number][];
  /** The run was stopped before its end. */
  partial: boolean;
}

interface Method<Options, Answer> {
  request: { program: Program } & Options;
  answer: Answer;
}

export interface Methods {
  check: Method<unknown, Check>;
  format: Method<unknown, { text: string }>;
  run: Method<{ engine: Engine; level: number; seconds: number }, Outcome>;
  step: Method<{ semantics: Semantics; at: number; move: Move; breakpoints: number[] }, Frame>;
  survey: Method<{ semantics: Semantics }, Extent>;
  pipeline: Method<{ level: number; function: string }, Pipeline>;
  derive: Method<unknown, Derivation>;
  latex: Method<unknown, { text: string; depth?: number }>;
  race: Method<unknown, { timings: Timing[] }>;
  count: Method<unknown, Counts>;
}

export type Reply<Answer> = { answer: Answer } | { refusal: Problem };

export type ToWorker = { module: WebAssembly.Module } | { method: keyof Methods; request: string };

export type FromWorker = { output: string } | { reply: string } | { crash: string };
