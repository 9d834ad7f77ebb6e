graph [
  directed 1
  node [
    id 0
    label "s"
  ]
  node [
    id 1
    label "a"
  ]
  node [
    id 2
    label "t"
  ]
  edge [
    source 0
    target 1
    capacity 8.0
  ]
  edge [
    source 0
    target 2
    capacity 0.5
  ]
  edge [
    source 1
    target 2
    capacity 5.0
  ]
]
