/** For every session, that of a script and that of a run. */
export const SESSION_SETTINGS = {
  "spark.sql.session.timeZone": "UTC",
  "spark.sql.ansi.enabled": "true",
  // Or else a small table that is cached after a shuffle keeps 200 partitions, and each step of a fit has 200 tasks.
  "spark.sql.optimizer.canChangeCachedPlanOutputPartitioning": "true",
};
