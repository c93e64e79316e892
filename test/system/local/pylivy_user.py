"""Uses a server as a user of pylivy would, and leaves the session open."""

import json
import os

import requests
from livy import LivySession

http = requests.Session()
http.headers["X-Requested-By"] = "pylivy"
session = LivySession.create(
    os.environ["LIVY_URL"],
    requests_session=http,
    name="pylivy",
    spark_conf=json.loads(os.environ["SESSION_CONF"]),
    echo=False,
)
session.wait()
session.run("squares = spark.range(4).selectExpr('id * id as square')")
print(session.download("squares")["square"].tolist())
