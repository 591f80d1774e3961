"""Says what each sheet, column and row holds. It only looks at cells, and takes none."""
