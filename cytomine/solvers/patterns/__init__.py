"""Connected edge sets that several networks share (MULE: Koyutürk and others, 2006)."""
