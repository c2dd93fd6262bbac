"""Operations and clients. Requests are built and replies are read without I/O."""
