"""One module for each input format. Each turns a file into a `Draft`, and is imported on use."""
