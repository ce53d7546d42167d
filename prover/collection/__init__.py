"""Many inputs into many results: the result folder, and the workers on this machine or a cluster."""
