export const HYPOTHESIS_DATA = {};
export const HYPOTHESIS_QUESTIONS = {};
export const HYPOTHESIS_ANSWERERS = {};
