repo:
  namespace: kolloid
  api: v2.2
