"""Prints a life table as CSV. With the server running: python3 life_table.py"""

import csv
import json
import os
import sys
import urllib.request

URL = os.environ.get("GRAUNT_URL", "http://127.0.0.1:4000")


def ask(query: str, **variables: object) -> dict:
    headers = {"Content-Type": "application/json"}
    if key := os.environ.get("GRAUNT_KEY"):
        headers["Authorization"] = f"Bearer {key}"
    body = json.dumps({"query": query, "variables": variables}).encode()
    with urllib.request.urlopen(urllib.request.Request(f"{URL}/graphql", body, headers)) as response:
        answer = json.load(response)
    if "errors" in answer:
        sys.exit(answer["errors"][0]["message"])
    return answer["data"]


data = ask(
    """query ($code: String!, $year: Int!) {
      population(code: $code) { mortality(sex: FEMALE) { lifeTable(year: $year) { columns { age qx lx ex } } } }
    }""",
    code="DK",
    year=2012,
)
# pandas.DataFrame(columns) takes this as it is.
columns = data["population"]["mortality"]["lifeTable"]["columns"]
csv.writer(sys.stdout).writerows([columns.keys(), *zip(*columns.values())])
