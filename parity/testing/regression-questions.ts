export const REGRESSION_DATA = {};
export const REGRESSION_QUESTIONS = {};
export const REGRESSION_ANSWERERS = {};
