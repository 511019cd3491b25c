"""A sweep's runs as summaries, tables and pages."""
