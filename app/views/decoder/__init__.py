"""The Decoder tab, where a researcher tries placement strings."""
