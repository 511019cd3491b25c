"""Running a sweep: workers, backends, and the store that lets it resume."""
