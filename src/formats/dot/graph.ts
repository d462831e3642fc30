/** DOT's grammar: text to nodes and edges, with only the attributes that say something about an automaton. */
import { MAX_TRANSITIONS } from '../model.js';
import { Lexer } from './lexer.js';

export interface Attributes {
  /** As in the file, escapes and all. */
  label?: string;
  /** Whether the label is HTML. */
  html?: boolean;
  shape?: string;
  style?: string;
  /** Of an edge: at which ends its arrowheads are drawn. */
  dir?: string;
  color?: string;
  fillcolor?: string;
  peripheries?: string;
  /** Of a node, whether it is the root; of the graph, which node is. */
  root?: string;
  /** What `toDot` says about a graph besides its edges. */
  [ours: `stateglass_${string}`]: string | undefined;
}

export interface Node extends Attributes {
  readonly id: string;
  /** Where it is first named. */
  readonly offset: number;
  /** Whether it has a statement of its own. */
  isDeclared?: boolean;
}

export interface Edge extends Pick<Attributes, 'label' | 'html' | 'style' | 'dir'> {
  readonly from: Node;
  readonly to: Node;
  readonly offset: number;
}

export interface Graph {
  readonly attributes: Attributes;
  /** Those with a statement of their own in the order of these, then the others as edges name them. */
  readonly nodes: Node[];
  readonly edges: Edge[];
  /** The names of the subgraphs that are drawn as boxes, without the `cluster` that they begin with. */
  readonly clusters: ReadonlySet<string>;
}

/** What holds between one pair of braces. */
interface Scope {
  readonly graph: Attributes;
  readonly node: Attributes;
  readonly edge: Attributes;
  readonly depth: number;
  /** The nodes named inside a subgraph. */
  readonly members?: Set<Node>;
}

const MAX_NESTING = 20;
const MAX_NODES = 500_000;
/** Of the nodes that one statement names with commas or arrows between them. */
const MAX_RUN = 100_000;
/** One label can be given to any number of nodes and edges, so the size of the file is no bound on this. */
const MAX_LABEL_TEXT = 100_000_000;
const KEPT =
  /^(?:label|shape|style|dir|(?:fill)?color|peripheries|root|stateglass_(?:kind|inputs|internal|call|return|slash|separator|wildcard))$/;

export function parseGraph(text: string, file: string | undefined): Graph {
  if (text.length > 'a->'.length * MAX_TRANSITIONS) countArrows(new Lexer(text, file));
  return new Parser(new Lexer(text, file)).graph();
}

/** Refuses too many edges in a fraction of the time that it takes to parse them. */
function countArrows(lexer: Lexer): void {
  for (let count = 1; lexer.skipToArrow(); count++) checkEdges(count, lexer);
}

function checkEdges(count: number, lexer: Lexer): void {
  if (count > MAX_TRANSITIONS)
    lexer.fail(`The graph has more than ${MAX_TRANSITIONS} edges.`, 'LIMIT_EXCEEDED');
}

class Parser {
  readonly #lexer: Lexer;
  readonly #nodes = new Map<string, Node>();
  readonly #declared = new Set<Node>();
  readonly #edges: Edge[] = [];
  readonly #clusters = new Set<string>();

  constructor(lexer: Lexer) {
    this.#lexer = lexer;
  }

  graph(): Graph {
    const lexer = this.#lexer;
    if (lexer.atKeyword('strict')) lexer.advance();
    if (lexer.atKeyword('graph')) lexer.fail('An automaton is a directed graph: write "digraph" and "->".');
    if (!lexer.atKeyword('digraph')) lexer.expected('"digraph", with which a DOT model starts');
    const scope: Scope = { graph: {}, node: {}, edge: {}, depth: 0 };
    this.#body(scope);
    lexer.accept(';');
    if (lexer.kind !== 'end') lexer.expected('the end of the file after its one graph');
    const nodes = [...new Set([...this.#declared, ...this.#nodes.values()])];
    for (const node of nodes) if (node.label === '\\N') node.label = undefined; // Graphviz's default: the id
    const add = (sum: number, { label = '' }: Node | Edge): number => sum + label.length;
    if (this.#edges.reduce(add, nodes.reduce(add, 0)) > MAX_LABEL_TEXT) {
      lexer.fail(`The labels add up to more than ${MAX_LABEL_TEXT} characters.`, 'LIMIT_EXCEEDED');
    }
    return { attributes: scope.graph, nodes, edges: this.#edges, clusters: this.#clusters };
  }

  /** A graph or subgraph, from its keyword, if it has one, to its closing brace. */
  #body(scope: Scope): void {
    const lexer = this.#lexer;
    if (lexer.kind === 'name') lexer.advance();
    const name = lexer.at('{') ? '' : this.#id('"{"');
    if (name.startsWith('cluster')) this.#clusters.add(name.replace(/^cluster_?/, ''));
    if (!lexer.accept('{')) lexer.expected('"{"');
    while (!lexer.accept('}')) if (!lexer.accept(';')) this.#statement(scope);
  }

  #statement(scope: Scope): void {
    const lexer = this.#lexer;
    for (const target of ['node', 'edge', 'graph'] as const) {
      if (!lexer.atKeyword(target)) continue;
      lexer.advance();
      this.#attributes(scope[target]);
      return;
    }
    const offset = lexer.start;
    const first = this.#atSubgraph() ? undefined : this.#id('a node, an edge or "}"');
    if (first !== undefined && lexer.accept('=')) return this.#value(scope.graph, first);
    const ends = [this.#end(scope, first, offset)];
    while (lexer.accept('->')) this.#checkRun(ends.push(this.#end(scope, undefined, lexer.start)));
    if (lexer.at('--')) lexer.fail('An automaton has directed edges: write "->".');
    const attributes = this.#attributes(ends.length > 1 ? { ...scope.edge } : {});
    if (ends.length === 1 && first !== undefined) {
      for (const node of ends[0]!) this.#declared.add(Object.assign(node, attributes, { isDeclared: true }));
    }
    for (let i = 1; i < ends.length; i++) this.#connect(ends[i - 1]!, ends[i]!, attributes, offset);
  }

  #connect(sources: Node[], targets: Node[], { label, html, style, dir }: Attributes, offset: number): void {
    checkEdges(this.#edges.length + sources.length * targets.length, this.#lexer);
    for (const from of sources)
      for (const to of targets) this.#edges.push({ from, to, label, html, style, dir, offset });
  }

  #checkRun(length: number): void {
    if (length > MAX_RUN)
      this.#lexer.fail(`This statement names more than ${MAX_RUN} nodes.`, 'LIMIT_EXCEEDED');
  }

  #atSubgraph(): boolean {
    return this.#lexer.at('{') || this.#lexer.atKeyword('subgraph');
  }

  /** One end of an edge: a subgraph, or nodes with commas between them, of which `first` may have been read. */
  #end(scope: Scope, first: string | undefined, offset: number): Node[] {
    if (first === undefined && this.#atSubgraph()) return this.#subgraph(scope);
    const nodes = [this.#node(scope, first ?? this.#id('a node'), offset)];
    while (this.#lexer.accept(',')) this.#checkRun(nodes.push(this.#node(scope, this.#id('a node'), offset)));
    return nodes;
  }

  #subgraph({ node, edge, depth, members: outer }: Scope): Node[] {
    if (depth === MAX_NESTING) {
      this.#lexer.fail(`Subgraphs are nested more than ${MAX_NESTING} deep.`, 'LIMIT_EXCEEDED');
    }
    const members = new Set<Node>();
    this.#body({ graph: {}, node: { ...node }, edge: { ...edge }, depth: depth + 1, members });
    for (const member of members) outer?.add(member);
    return [...members];
  }

  #node(scope: Scope, id: string, offset: number): Node {
    while (this.#lexer.accept(':')) this.#id('a port');
    let node = this.#nodes.get(id);
    if (node === undefined) {
      if (this.#nodes.size === MAX_NODES) {
        this.#lexer.fail(`The graph has more than ${MAX_NODES} nodes.`, 'LIMIT_EXCEEDED');
      }
      node = { id, offset, ...scope.node };
      this.#nodes.set(id, node);
    }
    scope.members?.add(node);
    return node;
  }

  #attributes(into: Attributes): Attributes {
    const lexer = this.#lexer;
    while (lexer.accept('[')) {
      while (!lexer.accept(']')) {
        const key = this.#id('an attribute or "]"');
        if (!lexer.accept('=')) lexer.expected('"=" (a value with spaces needs double quotes)');
        this.#value(into, key);
        if (!lexer.accept(',')) lexer.accept(';');
      }
    }
    return into;
  }

  #value(into: Attributes, key: string): void {
    if (key === 'label') into.html = this.#lexer.kind === 'html';
    const value = this.#id('a value');
    if (KEPT.test(key)) into[key as Exclude<keyof Attributes, 'html'>] = value;
  }

  #id(what: string): string {
    const lexer = this.#lexer;
    if (lexer.kind === 'mark' || lexer.kind === 'end') lexer.expected(what);
    let { value } = lexer;
    lexer.advance();
    while (lexer.accept('+')) {
      if (lexer.kind !== 'string') lexer.expected('a quoted string after "+"');
      value += lexer.value;
      lexer.advance();
    }
    return value;
  }
}
