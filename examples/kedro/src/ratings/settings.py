# Kedro defaults to the environment conf/local, whose files `kedro package` leaves out.
CONFIG_LOADER_ARGS = {"base_env": "base", "default_run_env": "base"}
