"""What compiled code is built from: compiling, vectors, bit sets, the graph's arrays and threads."""
