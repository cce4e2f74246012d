// Hand a file to the browser once, however often it is offered, and tell the server that it arrived.

export default ({ data, setStateValue }) => {
  if (!data?.id) return;
  const delivered = (globalThis.tpdDelivered ??= new Set());
  if (!delivered.has(data.id)) {
    delivered.add(data.id);
    const href = URL.createObjectURL(new Blob([data.text], { type: "application/json" }));
    Object.assign(document.createElement("a"), { href, download: data.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
  setStateValue("delivered", data.id);
};
