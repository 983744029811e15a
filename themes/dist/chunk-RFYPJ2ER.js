document.addEventListener("formdata",e=>{for(let t of e.target.querySelectorAll("input[data-incomplete]:enabled"))t.validity.badInput&&e.formData.set(t.name,t.dataset.incomplete??"")});
