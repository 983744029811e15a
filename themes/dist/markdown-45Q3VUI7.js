import{a as T,b as v,c as L}from"./chunk-MFVFF2DC.js";import{c as y}from"./chunk-IWKD4TKS.js";import{f as E}from"./chunk-54UJ7V2B.js";import"./chunk-3TXHFKDN.js";function r(t,e,s,n,o=n.length,l=o){t.setSelectionRange(e,s),(e<s||n!=="")&&document.execCommand(n===""?"delete":"insertText",!1,n),t.setSelectionRange(e+o,e+l)}function H({value:t,selectionStart:e,selectionEnd:s}){let n=t.slice(e,s).trim(),o=n===""?s:t.indexOf(n,e);return[o,o+n.length,n]}var a=t=>e=>{let[s,n,o]=H(e),{length:l}=t,i=e.value.slice(0,s),c=t==="*"&&i.endsWith("**")&&!i.endsWith("***");i.endsWith(t)&&e.value.startsWith(t,n)&&!c?r(e,s-l,n+l,o,0,o.length):r(e,s,n,t+o+t,l,l+o.length)},h=(t,e,s=e)=>n=>{let{value:o,selectionStart:l,selectionEnd:i}=n,c=i>l&&o[i-1]===`
`?i-1:i,d=o.slice(0,l).lastIndexOf(`
`)+1,m=(o+`
`).indexOf(`
`,c),u=o.slice(d,m).split(`
`),M=u.every(g=>e.test(g)),f=u.map((g,$)=>(M?"":t($))+g.replace(s,"")).join(`
`);r(n,d,m,f,l===i?f.length:0,f.length)};function p(t,e,s,n,o,l){let i=t.value.slice(0,e),c=i===""||i.endsWith(`

`)?"":i.endsWith(`
`)?`
`:`

`,d=t.value.startsWith(`
`,s)?`
`:`

`,m=c.length+n.length,u=c+n+o+l+d;l===""?r(t,e,s,u):r(t,e,s,u,m,m+o.length)}var C=/^([-*+]|\d+[.)]) /,b=t=>h(()=>t,new RegExp(`^${t}`),/^#{1,6} /),k={bold:a("**"),italic:a("*"),strike:a("~~"),code:a("`"),link(t){let[e,s,n]=H(t);n===""||/^https?:\/\/\S+$/.test(n)?r(t,e,s,`[](${n||"https://"})`,1):r(t,e,s,`[${n}](https://)`,n.length+3,n.length+11)},h1:b("# "),h2:b("## "),h3:b("### "),"bullet-list":h(()=>"- ",/^[-*+] /,C),"numbered-list":h(t=>`${t+1}. `,/^\d+[.)] /,C),quote:h(()=>"> ",/^> ?/),"code-block":t=>p(t,t.selectionStart,t.selectionEnd,"```\n",t.value.slice(t.selectionStart,t.selectionEnd),"\n```"),rule:t=>p(t,t.selectionEnd,t.selectionEnd,"---","",""),table:t=>p(t,t.selectionEnd,t.selectionEnd,"| ","A",` | B |
| --- | --- |
|  |  |`),undo:()=>document.execCommand("undo"),redo:()=>document.execCommand("redo")};function S(t){let{value:e,selectionStart:s,selectionEnd:n}=t,o=e.slice(0,s).lastIndexOf(`
`)+1,l=/^(\s*)(?:([-*+])|(\d+)([.)])) /.exec(e.slice(o,s));if(!l||s!==n)return!1;let[i,c,d,m,u]=l;return o+i.length===(e+`
`).indexOf(`
`,s)?r(t,o,s,`
`):r(t,s,s,`
${c}${d??`${Number(m)+1}${u}`} `),!0}var A={b:"bold",i:"italic",e:"code",k:"link"},x=class extends HTMLElement{#t=!1;#e=0;connectedCallback(){let e=this.querySelector("textarea"),s=this.querySelector("[data-preview]"),n=this.querySelector(".tg-editor-page");if(!e||!s||!n||this.#t)return;this.#t=!0;let o=i=>{e.focus(),k[i]?.(e)},l=i=>{i&&(n.style.minHeight=`${e.offsetHeight}px`),s.ariaPressed=String(i),e.hidden=i,n.hidden=!i;for(let c of v(this))c.ariaDisabled=i?"true":null;i?this.#n(n,e.value):e.focus()};L(this,o,()=>l(!1)),s.addEventListener("click",()=>l(!e.hidden)),e.labels[0]?.addEventListener("click",()=>l(!1)),e.addEventListener("keydown",i=>{let c=T(i)&&A[i.key],d=i.key==="Enter"&&!(i.shiftKey||i.ctrlKey||i.metaKey||i.isComposing);c&&o(c),(c||d&&S(e))&&i.preventDefault()})}async#n(e,s){let n=++this.#e;e.replaceChildren(),e.ariaBusy="true";let o=s.trim()===""?w(this.dataset.empty):await this.#s(s);if(n===this.#e){e.replaceChildren(o);for(let l of e.querySelectorAll("a"))l.target="_blank";e.ariaBusy=null}}async#s(e){try{let s=await y(this,e),n=s.ok&&!s.redirected&&E(await s.text()).firstElementChild;if(n&&n.matches(".tg-prose"))return n}catch{}return w(this.dataset.failed)}};function w(t=""){return Object.assign(document.createElement("p"),{className:"tg-muted",textContent:t})}customElements.define("tg-markdown",x);
