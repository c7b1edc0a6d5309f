"""A pipeline registry for the Kedro example's wheel. It prints the parameter that reached it."""

import json

from kedro.pipeline import Node, Pipeline


def show(text):
    print("SAW", json.dumps({"text": text}), flush=True)


def register_pipelines():
    return {"__default__": Pipeline([Node(show, inputs="params:text", outputs=None)])}
