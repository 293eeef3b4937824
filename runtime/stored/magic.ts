/** X'89', `MQFL`, CR, LF and X'1A': a text-mode transfer cannot leave it intact. */
export const STORED_MAGIC: readonly number[] = [0x89, 0x4d, 0x51, 0x46, 0x4c, 0x0d, 0x0a, 0x1a];
