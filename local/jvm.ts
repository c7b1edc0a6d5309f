/** Local jobs are short, so start-up matters more than peak speed. Unlike -XX:+UseSerialGC, this lets a job choose its own collector. */
export const QUICK_JVM = '-XX:TieredStopAtLevel=1 -XX:+NeverActAsServerClassMachine -XX:-UsePerfData';
