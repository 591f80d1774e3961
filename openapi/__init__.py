"""Writes the OpenAPI description from the protos, the routes that they bind, and `frame.yaml`."""
