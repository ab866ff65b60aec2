const app = document.querySelector('annuli-app');
const headline = document.querySelector('#headline');

app.addEventListener('annuli-result', ({ detail: result }) => {
  headline.textContent = `The portal received a fit to ${result.statistics.n} fish.`;
});
app.addEventListener('annuli-error', ({ detail }) => {
  headline.textContent = detail.message;
});
