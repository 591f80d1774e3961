"""What changes between two states of a line: in its fields, its plan and the work on the floor."""
