(: The node with another namespace in place of each that has an alias. :)
declare function local:aliased($node as node(), $aliases as map(*)) as node() {
  typeswitch ($node)
    case document-node() return document { $node/node() ! local:aliased(., $aliases) }
    case element() return
      let $name := local:aliased-name($node, $aliases)
      return element { $name } {
        for $prefix in distinct-values(("", in-scope-prefixes($node)))[. != "xml"]
        let $uri := local:alias(string(namespace-uri-for-prefix($prefix, $node)), $aliases)
        where $uri and ($prefix or prefix-from-QName($name))
        return namespace { $prefix } { $uri },
        $node/(@*, node()) ! local:aliased(., $aliases)
      }
    case attribute(xsi:type) return attribute { node-name($node) } {
      let $type := resolve-QName(normalize-space($node), $node/..)
      return if (local:alias(string(namespace-uri-from-QName($type)), $aliases)) then string($node)
      else local-name-from-QName($type)
    }
    case attribute() return
      if (namespace-uri($node)) then attribute { local:aliased-name($node, $aliases) } { string($node) } else $node
    default return $node
};

declare function local:aliased-name($node as node(), $aliases as map(*)) as xs:QName {
  let $uri := local:alias(string(namespace-uri($node)), $aliases)
  return QName($uri, if ($uri) then name($node) else local-name($node))
};

declare function local:alias($uri as xs:string, $aliases as map(*)) as xs:string {
  ($aliases($uri), $uri)[1]
};
