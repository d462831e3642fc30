export interface Mode {
  readonly title: string;
  /** Whether counterexamples come free, from the target itself. */
  readonly free: boolean;
  /** The columns of the peers' table to chart, with their names. Ratios are taken against the first. */
  readonly peers: Readonly<Record<string, string>>;
}

const WITH_TESTING = { cost: "LearnLib's best of 8", lstar_cost: 'LearnLib L*', aalpy_cost: "AALpy's best" };

export const MODES = {
  first: { title: 'Cost to the first correct model', free: false, peers: WITH_TESTING },
  perfect: {
    title: 'Cost with free shortest counterexamples',
    free: true,
    peers: { perfect_cost: "LearnLib's best of 4", lstar_perfect_cost: 'LearnLib L*' },
  },
  whole: {
    title: 'Whole cost, when the run decides for itself when to stop',
    free: false,
    peers: WITH_TESTING,
  },
  cpu: { title: 'CPU time, with the search for free counterexamples left out', free: true, peers: {} },
} satisfies Record<string, Mode>;

export type ModeName = keyof typeof MODES;
