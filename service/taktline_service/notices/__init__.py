"""Signed messages that tell a receiver of a job's end or of an approval, as Standard Webhooks specifies them."""
