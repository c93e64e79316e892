"""Takes calls from a program, in a session or as a batch job."""
