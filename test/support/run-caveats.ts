const ABOUT_THE_MODEL = /^(SINGLE_STATE|ACCEPTS_\w+|NEVER_SUCCEEDED|NO_EFFECT|WEAK_TESTING|SIMILAR_OUTPUT)$/;

/** The result of a run, with only those caveats that its course gave, and none about its model or how that was tested. */
export async function withRunCaveats<T extends { caveats?: { code: string; message: string }[] }>(
  run: () => Promise<T>,
) {
  const result = await run();
  return { ...result, caveats: result.caveats!.filter(({ code }) => !ABOUT_THE_MODEL.test(code)) };
}
