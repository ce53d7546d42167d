"""Both searches of each map, in turns or on workers."""
