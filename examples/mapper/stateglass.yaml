# SQLite's locking protocol, through a mapper in Python. It needs python3, and nothing else.
version: 1
mapper:
  exec: python3 mapper.py
  inputs: [a.begin, a.read, a.write, a.commit, b.begin, b.read, b.write, b.commit]
