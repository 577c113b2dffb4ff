"""The Problem tab: the tables of containers and objects, and the settings beside them."""
