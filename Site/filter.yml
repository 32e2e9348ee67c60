# What every object inherits says nothing about this library.
apiRules:
  - exclude:
      uidRegex: ^System\.(Object|ValueType|Exception)
      type: Type
