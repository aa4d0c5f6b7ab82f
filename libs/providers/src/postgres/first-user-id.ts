/** What has a lower oid came with the server. */
export const FIRST_USER_ID = 16384;
