"""Materials: their types, the presets, and the files they are kept in."""
