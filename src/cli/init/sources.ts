/** The flags that name what a project is made from. */
export const SOURCES = ['openapi', 'har', 'postman', 'alex'] as const;
