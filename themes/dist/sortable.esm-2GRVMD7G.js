import{a,b,c,d}from"./chunk-OP5LYHVZ.js";import"./chunk-3TXHFKDN.js";export{c as MultiDrag,a as Sortable,b as Swap,d as default};
