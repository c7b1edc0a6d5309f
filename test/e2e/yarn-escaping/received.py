"""Writes what the driver was given to the file named by its first argument, as JSON."""

import json
import os
import sys
from pathlib import Path

from pyspark import SparkContext

context = SparkContext()
received = {
    "arguments": sys.argv[2:],
    "variables": dict(os.environ),
    "settings": dict(context.getConf().getAll()),
}
Path(sys.argv[1]).write_text(json.dumps(received))
context.stop()
