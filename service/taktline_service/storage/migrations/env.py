"""What Alembic runs, inside the transaction of `schema.upgrade`."""

from alembic import context

context.configure(**context.config.attributes)
context.run_migrations()
