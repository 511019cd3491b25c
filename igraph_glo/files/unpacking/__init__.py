"""From a path to text: archives, encodings and workbooks."""
