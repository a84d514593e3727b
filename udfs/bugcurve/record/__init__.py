"""The record of a release's earlier reviews, and what has changed since them."""
