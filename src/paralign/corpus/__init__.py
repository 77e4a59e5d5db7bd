"""The whole chain: a folder of documents to a parallel corpus."""
