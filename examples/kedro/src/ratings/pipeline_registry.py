from kedro.pipeline import Node, Pipeline

from ratings.nodes import parse_ratings, summarise_users


def register_pipelines() -> dict[str, Pipeline]:
    users = Pipeline(
        [
            Node(parse_ratings, inputs="lines", outputs="ratings", name="parse_ratings"),
            Node(summarise_users, inputs="ratings", outputs="users", name="summarise_users"),
        ]
    )
    return {"__default__": users, "users": users}
