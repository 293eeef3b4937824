export const besideCobrix = {};
