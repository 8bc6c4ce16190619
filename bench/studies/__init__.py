"""The studies behind docs/validation.md and docs/performance.md, which drive the dgcc command."""
