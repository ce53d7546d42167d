"""One input from file to stored result: read, look up, search, certify, store. Many inputs are a loop."""
