import{b as r}from"./chunk-LUEBPCZR.js";async function t(o){try{return await o}catch(e){if(!(e instanceof TypeError&&/module/i.test(e.message)))throw e;r();return}}export{t as a};
