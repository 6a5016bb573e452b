"""What a project's overview says of each lot, batch, member, inspection and instrument. No decision rests on it."""
