"""What every kernel runs on: compiling, the cache, threads, signals, arrays and chance."""
