"""A Kedro project that summarises each user's movie ratings on Spark."""
