"""Every use of a private member of PySpark or of a JVM class. A new Spark can break these."""
