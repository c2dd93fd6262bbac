"""The upgrade report: what changed between two versions of the specs, and what that breaks."""
